"""The number type of keys that state their own limits."""

from typing import Annotated

from pydantic import Strict

# It has no bounds, because pydantic lets those of a type replace the ones that `key` is given.
Number = Annotated[float, Strict()]
