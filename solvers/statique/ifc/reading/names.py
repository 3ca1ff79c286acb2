"""How the settings name materials and elements: * and ? are wildcards, [*] and [?] themselves."""

import re
from collections.abc import Iterable
from fnmatch import translate
from functools import lru_cache

_PLAIN_BRACKET = re.compile(r"\[(?![*?]\])")


@lru_cache(maxsize=4096)
def pattern(key: str) -> re.Pattern[str]:
    """No other bracket is special, since real names hold them."""
    return re.compile(translate(_PLAIN_BRACKET.sub("[[]", key.strip())), re.IGNORECASE)


def literal(name: str) -> str:
    """The key that means this name and no other."""
    return re.sub(r"[*?]", r"[\g<0>]", name)


def matching_name(name: str, keys: Iterable[str]) -> str | None:
    """The most particular of the patterns that fit a name."""
    fitting, own = (key for key in keys if pattern(key).match(name)), literal(name)
    return max(fitting, key=lambda key: (key == own, len(key.replace("*", ""))), default=None)
