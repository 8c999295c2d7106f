"""The machine: files read and written safely, the one store, processes, the toolchain."""
