"""Finding inputs on which a text is wrong. One counts only once running it has shown the fault."""
