"""Loads the extension with the widest vector code that this processor runs and KINMIX_VECTOR_CODE allows."""
import importlib
import importlib.util
import os
import warnings
from typing import Any

KINDS = ("plain", "avx2", "avx512")


def _load() -> tuple[str, Any]:
    limit = os.environ.get("KINMIX_VECTOR_CODE") or KINDS[-1]
    if limit not in KINDS:
        raise ImportError(f"KINMIX_VECTOR_CODE = {limit}: must be plain, avx2 or avx512")
    widest = min(KINDS.index(limit), KINDS.index(importlib.import_module("kinmix._processor").widest_code))
    kind = next((k for k in KINDS[widest:0:-1] if importlib.util.find_spec(f"kinmix._core_{k}")), KINDS[0])
    module = importlib.import_module(f"kinmix._core_{kind}")
    if hasattr(module, "is_fallback") and limit != kind:
        warnings.warn("kinmix was built for wider vector code than can run here, and falls back on slow code. "
                      "For full speed, install it again with KINMIX_VECTOR_CODE=avx512.", RuntimeWarning)
    return kind, module


vector_code, core = _load()
