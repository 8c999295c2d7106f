"""Known values as text: prefix, in the declared spelling."""

from maa_harness.compiler.back.smt.values import Characters, Data, Value
from maa_harness.compiler.core.sorts import DataSort, NumberSort, Sort


def show(value: Value, sort: Sort) -> str:
    pieces: list[str] = []
    # A stack, since a list is as deep as it is long.
    pending: list[str | tuple[Value, Sort]] = [(value, sort)]
    while pending:
        match pending.pop():
            case str(text):
                pieces.append(text)
            case Data(constructor, (member,)), _ if not constructor.name:
                pending.append((member, constructor.fields[0]))
            case Data(constructor, fields), _:
                pieces.append(constructor.name + "(" * bool(fields))
                closing = ")"
                for field in reversed(list(zip(fields, constructor.fields, strict=True))):
                    pending += [closing, field]
                    closing = ", "
            case Characters(codes), _:
                pieces.append(_quoted(codes, '"'))
            case int(index), DataSort() as enumeration:
                pieces.append(enumeration.constructors[index].name)
            case code, NumberSort(prints_as_character=True):
                pieces.append(_quoted((code,), "'"))
            case number, _:
                pieces.append(str(number))
    return "".join(pieces)


def _quoted(codes: tuple[Value, ...], quote: str) -> str:
    characters = (chr(code) for code in codes if isinstance(code, int))
    return quote + "".join(_escaped(character, quote) for character in characters) + quote


def _escaped(character: str, quote: str) -> str:
    if character in (quote, "\\"):
        return "\\" + character
    if character in "\n\t":
        return repr(character)[1:-1]
    return character if " " <= character <= "~" else f"\\{ord(character):03o}"
