"""C sources, whose driver is the adapter."""

from maa_harness.conformance.engines import Adapter, built_once
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import toolchain

FLAGS = ("-std=c99", "-O3")


def prepare(implementation: Implementation) -> Adapter:
    sources = implementation.sources("specification", "external", "driver")
    return built_once(implementation, "C compiler", lambda: toolchain.build_c(sources, FLAGS))
