"""Between NumPy's broadcasting and the extension's tables of rows."""
from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import FileError, InvalidParameter

Array = NDArray[np.float64]
# A NumPy array in the shape of the input, or a float if that was a scalar.
Values = Any
FilePath = str | os.PathLike[str]


def as_array(values: ArrayLike) -> Array:
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise InvalidParameter(f"{values!r}: must be real numbers")
    return array.astype(np.float64, copy=False)


def join(*parts: ArrayLike, rows: Array | None = None) -> Array:
    """The broadcast parts side by side along a last axis, followed by `rows`."""
    blocks = [as_array(part)[..., np.newaxis] for part in parts] + ([] if rows is None else [rows])
    if len(blocks) == 1:
        return blocks[0]
    shape = np.broadcast_shapes(*(block.shape[:-1] for block in blocks))
    return np.concatenate([np.broadcast_to(block, shape + block.shape[-1:]) for block in blocks], axis=-1)


def apply(function: Callable[[Array], Any], rows: Array) -> Array:
    """Calls a function of a table on rows of any shape."""
    result: Array = function(rows.reshape(-1, rows.shape[-1]))
    return result.reshape(rows.shape[:-1] + result.shape[-1:])


def column(rows: Array, index: int) -> Values:
    return float(rows[index]) if rows.ndim == 1 else rows[..., index]


def read_file(path: FilePath) -> tuple[bytes, str]:
    """The content, and the name for messages."""
    name = os.fspath(path).encode(errors="replace").decode()
    try:
        return Path(path).read_bytes(), name
    except OSError as error:
        raise FileError(f"{name}: cannot read the file: {error.strerror}") from error
