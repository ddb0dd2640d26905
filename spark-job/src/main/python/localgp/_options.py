"""The estimator's parameters as the command line's text, and back. Java checks the text."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

#: Parameters that are no model option.
OWN = ("strict", "n_jobs")

#: What a call may ask for without changing the estimator.
OUTPUTS = ("latent", "level", "quantiles", "above", "gradient", "draws", "mean_only", "seed")

_FLAGS = {"shared_kernel", "correlated", "latent", "gradient", "mean_only", "no_lsh", "no_kd_tree"}
_NAMES = {"responses", "lonlat", "periodic", "log_inputs", "categories", "covariates", "noise_sd"}
_NAMES |= {"exposure", "censored", "season", "source"}

#: Those whose default is not to have none, so that an empty list says something.
_CHOSEN = {"lonlat", "log_inputs"}


def option_name(parameter: str) -> str:
    return "transform" if parameter == "response_transform" else parameter.replace("_", "-")


def as_text(parameters: Mapping[str, Any], columns: Sequence[str]) -> dict[str, str]:
    """The options that are given. A whole number for a name is a position in ``columns``."""
    options = {}
    for name, value in parameters.items():
        if value is None or name in OWN:
            continue
        text = _names(name, value, columns) if name in _NAMES else _text(name, value)
        if text or name in _CHOSEN:
            options[option_name(name)] = text or "none"
    return options


def _text(name: str, value: Any) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool):
        return ("true" if value else "") if name in _FLAGS else ("on" if value else "off")
    if isinstance(value, Real):
        return str(value) if isinstance(value, Integral) else repr(float(value))
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join("" if item is None else _text(name, item) for item in value)
    return str(value)


def _names(name: str, value: Any, columns: Sequence[str]) -> str:
    def spelled(item: Any) -> str:
        if isinstance(item, Integral) and not isinstance(item, bool):
            if not 0 <= int(item) < len(columns):
                raise ValueError(f"{name} names column {item}, but X has 0 to {len(columns) - 1}.")
            item = columns[int(item)]
        if not isinstance(item, str):
            raise ValueError(f"{name} takes columns' names or positions, but got {value!r}.")
        return item.replace(",", "\\,")

    if isinstance(value, str):
        return spelled(value) if value in columns else value
    if isinstance(value, Mapping):
        return ",".join(f"{spelled(key)}={_text(name, period)}" for key, period in value.items())
    return ",".join(map(spelled, value if isinstance(value, Iterable) else [value]))


def from_text(options: Mapping[str, str], parameters: Iterable[str]) -> dict[str, Any]:
    """The parameters that give these options."""
    given = {
        name: options[option_name(name)] for name in parameters if option_name(name) in options
    }
    return {name: text if name in _NAMES else _value(text) for name, text in given.items()}


def _value(text: str) -> Any:
    if "," in text:
        return [_value(item) for item in text.split(",")]
    for read in (int, float):
        try:
            return read(text)
        except ValueError:
            continue
    return {"true": True, "false": False}.get(text, text)
