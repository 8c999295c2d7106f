"""Inputs that only a search of all 2^32 words finds. Each is checked before it is used.

A row names a multiplication as `products` does, a value inside it, and what that value must be.
A sum that overflows and ends in FFFF or FFFE makes the folded carry ripple through those bytes.
"""

from maa_harness.system.errors import InputError
from maa_harness.vectors.derive.drafts import KEY, Key, call, draft
from maa_harness.vectors.derive.products import products
from maa_harness.vectors.message import bytes_of
from maa_harness.vectors.model import Case
from maa_harness.vectors.reference import Reference

# The last column is the one block of the message. The key is KEY, with the given number added.
MAIN_LOOP = [
    ("X1", "sum", 0x0FFFFFFFD, 2, 0x7DF66B05),
    ("X1", "sum", 0x0FFFFFFFF, 0, 0x02CED9DC),
    ("X1", "sum", 0x100000000, 1, 0xB69BA822),
    ("X1", "sum", 0x100000001, 0, 0x85692658),
    ("X1", "sum", 0x104FFFFFF, 0, 0x132E60D3),
    ("X1", "sum", 0x07FFFFFFF, 0, 0xB85FCDD2),
    ("X1", "sum", 0x080000000, 0, 0xA9383903),
    ("X1", "high", 0x7FFFFFFF, 0, 0x75EE1B76),
    ("X1", "high", 0x80000000, 0, 0x75EE1B70),
    ("X1", "low", 0x00000001, 3, 0x01EFB8D5),
    ("X1", "low", 0x7FFFFFFF, 2, 0x11912A63),
    ("X1", "low", 0xFFFFFFFF, 2, 0x0BD12A63),
    ("Y1", "sum", 0x0FFFFFFFD, 3, 0x6CA39657),
    ("Y1", "sum", 0x0FFFFFFFF, 0, 0x40D165EB),
    ("Y1", "sum", 0x100000000, 0, 0x67F26D5C),
    ("Y1", "sum", 0x100000001, 0, 0xFC52DE4B),
    ("Y1", "sum", 0x118FFFFFE, 0, 0x007DD89A),
    ("Y1", "sum", 0x15AFFFFFF, 0, 0x06B46489),
    ("Y1", "sum", 0x080000000, 0, 0xC0D165E8),
    ("Y1", "low", 0xFFFFFFFE, 0, 0xED38F800),
    ("XS", "operand", 0x00000000, 0, 0xF58D1C3A),
    ("XS", "operand", 0x00000001, 0, 0x4695CB88),
    ("XS", "operand", 0xFFFFFFFF, 1, 0x88BC1EC2),
    ("YS", "operand", 0x00000001, 3, 0x1F8B6C2D),
    ("YS", "operand", 0xFFFFFFFE, 2, 0x19F4687B),
    ("YS", "operand", 0xFFFFFFFF, 0, 0xFA1CEDB7),
]

# The last columns are the key. MUL1 never gives 0 or FFFFFFFF here: 2^32 - 1 has no square factor,
# so only a power of 0 or FFFFFFFF would do it, and BYT removes both.
PRELUDE = [
    ("J12", "sum", 0x100000000, 0x1919191A, KEY[1]),
    ("J18", "sum", 0x100000000, 0x01071107, KEY[1]),
    ("K14", "sum", 0x100000000, KEY[0], 0x027B037B),
    ("K15", "sum", 0x108FFFFFF, KEY[0], 0x1F4535F6),
    ("K17", "operand", 0x00000001, KEY[0], 0x1919191A),
    ("K17", "high", 0x7FFFFFFF, KEY[0], 0x1B74C5DA),
    ("J14", "high", 0x00000000, 0x010101FE, KEY[1]),
    ("K15", "low", 0x00000000, KEY[0], 0x03C00440),
    ("K15", "low", 0xFFFFFFFF, KEY[0], 0x93853E45),
    ("J26", "sum", 0x0FFFFFFFF, 0x25CA2997, KEY[1]),
    ("K27", "sum", 0x0FFFFFFFF, KEY[0], 0x47D860C5),
    ("K29", "sum", 0x0FFFFFFFF, KEY[0], 0x1C35F2B3),
    ("K27", "sum", 0x0FFFFFFFD, KEY[0], 0x17897321),
    ("J26", "sum", 0x100000000, 0x5D2E514C, KEY[1]),
    ("K29", "sum", 0x100000000, KEY[0], 0x1AEB33DA),
    ("K25", "sum", 0x100000001, KEY[0], 0x496F90BB),
    ("K25", "sum", 0x114FFFFFF, KEY[0], 0x169D2AF9),
    ("J24", "high", 0x00000000, 0x01032199, KEY[1]),
    ("K25", "high", 0x7FFFFFFF, KEY[0], 0xAF0DDC0C),
    ("J22", "high", 0x80000000, 0xB504F334, KEY[1]),
    ("K27", "high", 0x80000000, KEY[0], 0x17293D7A),
    ("J24", "low", 0x00000000, 0x010185EA, KEY[1]),
    ("K25", "low", 0xFFFFFFFF, KEY[0], 0x3B3FEEB1),
    ("H5", "operand", 0x00000000, KEY[0], 0xE153E1FA),
    ("H5", "operand", 0x00000001, 0x003779B9, 0x315927BE),
    ("H5", "operand", 0x7FFFFFFF, KEY[0], 0x3697B53D),
    ("H5", "operand", 0x80000000, KEY[0], 0x537598BA),
    ("H5", "operand", 0xFFFFFFFF, KEY[0], 0x36D395DC),
    ("H5", "sum", 0x0FFFFFFFF, 0x003779B9, 0x35E9DEB9),
    ("H5", "sum", 0x100000000, 0x9E3700B9, 0xF64911E0),
    ("H5", "sum", 0x10000FFFE, 0x00000000, 0x350F0224),
]

# Keys for which a block that goes into BYT is all zeros or all ones: the blocks, their value, J, K.
FLAT_BLOCKS = [
    ((4, 5), 0x00000000, 0x2CDAB05D, 0xE153E1FA),
    ((6, 7), 0x00000000, 0xB53EC9AD, 0xF10393B8),
    ((8, 9), 0x00000000, 0xEDA46484, 0x676EBF18),
    ((4, 5), 0xFFFFFFFF, 0x0BE7092C, 0x36D395DC),
    ((6, 7), 0xFFFFFFFF, 0xAACF4B81, 0x26BE92BD),
    ((9,), 0xFFFFFFFF, KEY[0], 0x35A52955),
]

# Segments with a Z that looks like "none" or "error": Z, then the init of a MakeMessage of
# 255 blocks, and the block after it.
SENTINELS = [(0x00000000, 1, 0x45B357CE), (0xFFFFFFFF, 0, 0x31BAA169)]

# The one block whose MAC is the least signed number.
LEAST_SIGNED_MAC = 0xC7257747

# A key and a first block that leave X equal to Y.
EQUAL_REGISTERS = (KEY[0], KEY[1] + 2), 0x560B9B46

# Keys whose first step has an E of all zeros or all ones: E, J, K.
FLAT_E = [(0x00000000, 0x033F7AF5, 0x9185C76F), (0xFFFFFFFF, 0x7499E700, 0x14A2DC33)]

_FAULTS = {
    "operand": "an extreme operand or product",
    "high": "a wrong carry or sign from the high half",
    "low": "a wrong carry or rounding from the low half",
    "sum": "a wrong carry, or a reduced result",
}


def aimed(reference: Reference, site: str, quantity: str, value: int, key: Key, block: int) -> Case:
    """The one-block case that gives `quantity` this value in the multiplication `site`."""
    product = products(reference, key, [block])[site]
    name = f"{product.operation}-{site.lower()}-{quantity}-{value:08x}"
    require(getattr(product, quantity) == value, name)
    purpose = f"{_FAULTS[quantity]} in {product.operation.upper()}"
    return draft(name, purpose, call(key, bytes_of(block)))


def require(met: bool, name: str) -> None:
    if not met:
        raise InputError(f"{name}: the input misses its aim; were the parameters changed?")
