"""An implementation's text, bound by its driver file."""

from maa_harness.binding.bound import Binding, bind
from maa_harness.binding.driver_file import read_driver
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.subjects.implementation import Implementation


@with_deep_stack
def load_binding(implementation: Implementation) -> Binding:
    driver = read_driver(implementation.main_file("driver"))
    return bind(implementation.load().program, driver)
