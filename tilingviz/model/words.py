"""Small pieces of the sentences that users read."""

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"


def superscript(value: int) -> str:
    return str(value).translate(str.maketrans("0123456789-", SUPERSCRIPTS))


def plural(noun: str, number: int) -> str:
    if number == 1:
        return noun
    return noun.replace("vertex", "vertices") if noun.endswith("vertex") else noun + "s"


def counted(number: int, noun: str) -> str:
    """
    >>> counted(1, "hole"), counted(1200, "hole")
    ('1 hole', '1,200 holes')
    """
    return f"{number:,} {plural(noun, number)}"
