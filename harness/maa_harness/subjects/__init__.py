"""What a NAME, a PATH or a bare FILE stands for."""
