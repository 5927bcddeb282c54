"""The type of a NumPy array, for all layers."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
