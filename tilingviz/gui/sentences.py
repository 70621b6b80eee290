"""Messages are written in lower case, to follow a colon. The window shows them as sentences."""


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters as they are."""
    is_a_variable = text[1:2] == " " and text[0] != "a"  # as in "q must be positive"
    return text if is_a_variable else text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return capitalised(text if text.endswith((".", "?")) else text + ".")
