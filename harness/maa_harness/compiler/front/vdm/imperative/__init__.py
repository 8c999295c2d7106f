"""Operations, their statements, and the state of a module.

The core has no global variables. An operation takes the fields of the state that it uses as
further arguments, and gives those that it may change as further results.
"""
