"""Which columns of X and y are a model's inputs and responses."""

import warnings
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from localgp._columns import columns_of, names_of
from localgp._values import Column, Facts, Floats


def numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def require_distinct(names: Sequence[str], where: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{where} has {count} columns called {name!r}. Rename or drop one.")


def responses(
    y: pd.DataFrame, given: str | Sequence[str] | None, several: bool, taken: Sequence[str]
) -> list[Column]:
    """The columns of y. ``given`` picks them by name, or else names them."""
    own = names_of(y)
    if given is None:
        texts = all(isinstance(name, str) for name in y.columns)
        names = (texts and own) or (numbered("y", y.shape[1]) if several else ["y"])
    else:
        names = [name.strip() for name in given.split(",")] if isinstance(given, str) else [*given]
        if own and set(names) <= set(own):
            y = y.rename(columns=str)[names]
        if len(names) != y.shape[1]:
            raise ValueError(f"responses names {len(names)} columns, but y has {y.shape[1]}.")
    require_distinct(names, "y")
    # A response that was computed from an input often still bears its name.
    distinct: list[str] = []
    for name in names:
        while name in taken or name in distinct:
            name += "_"
        distinct.append(name)
    return columns_of(y, distinct)


def known_responses(y: pd.DataFrame, names: list[str]) -> list[Column]:
    """The columns of y for a model's responses: by name if it has them all, or else in order."""
    if set(names) <= set(names_of(y) or []):
        y = y.rename(columns=str)[names]
    if y.shape[1] != len(names):
        raise ValueError(f"y has {y.shape[1]} columns, but the model has {len(names)} responses.")
    return columns_of(y, names)


def places(values: Floats, inputs: list[str], levels: dict[str, list[str]]) -> pd.DataFrame:
    """A frame of inputs, with their levels in place of the codes."""
    frame = pd.DataFrame(values, columns=inputs)
    for name, own in levels.items():
        frame[name] = [own[int(code)] for code in frame[name]]
    return frame


def locations(x: pd.DataFrame, facts: Facts, fitted: list[str], named: bool) -> list[Column]:
    """The inputs. ``fitted`` are the columns that the fit was given, with any of known errors."""
    inputs, own = facts["inputs"], names_of(x)
    mixed = own and not all(isinstance(name, str) for name in x.columns)
    # A model of the first releases numbered the columns of such a frame.
    nameless = inputs == numbered("x", len(inputs))
    if own and mixed and nameless and not set(inputs) <= set(own):
        warnings.warn(
            f"LocalGP was fitted without feature names, so {', '.join(own)} are matched by "
            "position.",
            stacklevel=4,
        )
    elif named and own:
        return columns_of(x.iloc[:, [_place(name, own) for name in inputs]], inputs)
    if x.shape[1] not in (len(fitted), len(inputs)):
        raise ValueError(
            f"X has {x.shape[1]} features, but LocalGP is expecting {len(fitted)} features "
            "as input."
        )
    if named and not nameless:
        warnings.warn(
            "X does not have valid feature names, but LocalGP was fitted with feature names. Its "
            f"columns are taken for {', '.join(fitted if x.shape[1] == len(fitted) else inputs)}.",
            stacklevel=4,
        )
    if x.shape[1] != len(inputs):
        x = x.iloc[:, [fitted.index(name) for name in inputs]]
    return columns_of(x, inputs)


def _place(name: str, names: list[str]) -> int:
    """As in a file, letter case is forgiven unless two columns differ only in it."""
    found = [at for at, own in enumerate(names) if own == name] or [
        at for at, own in enumerate(names) if own.strip().lower() == name.strip().lower()
    ]
    if len(found) != 1:
        raise ValueError(
            f"X must have one column for the input {name!r}, but has {len(found)}. "
            f"Its columns are {', '.join(map(repr, names))}."
        )
    return found[0]


def statuses(codes: Floats, facts: Facts) -> Any:
    return np.array(facts["statuses"], dtype=object)[codes.astype(np.intp)]


def output_frame(
    results: dict[str, Floats], facts: Facts, quantiles: str, index: pd.Index
) -> pd.DataFrame:
    """The columns of the command line, with its names and in its order."""
    columns: dict[str, Any] = {}
    for at, response in enumerate(facts["responses"]):
        own = {quantity: values[:, at] for quantity, values in results.items()}
        suffix = f"_{response}" if "responses" in facts["settings"] else ""
        for stem, values in _outputs(own, facts, quantiles).items():
            if stem + suffix in columns:
                raise ValueError(
                    f"Two output columns would be called {stem + suffix!r}. Rename a response."
                )
            columns[stem + suffix] = values
    return pd.DataFrame(columns, index=index)


def _outputs(results: dict[str, Floats], facts: Facts, quantiles: str) -> dict[str, Any]:
    columns: dict[str, Any] = {"prediction": results["mean"][:, 0]}
    if "variance" in results:
        columns["prediction_variance"] = results["variance"][:, 0]
        columns["prediction_lower"], columns["prediction_upper"] = results["interval"].T
    columns["prediction_status"] = statuses(results["status"][:, 0], facts)
    if "quantiles" in results:
        for probability, values in zip(quantiles.split(","), results["quantiles"].T, strict=True):
            percent = f"{(100 * Decimal(probability)).normalize():f}"
            columns[f"prediction_q{percent.replace('.', '_')}"] = values
    if "above" in results:
        columns["probability_above"] = results["above"][:, 0]
    if "gradient" in results:
        for name, values in zip(facts["inputs"], results["gradient"].T, strict=True):
            if name not in facts["categories"]:
                columns[f"gradient_{name}"] = values
    if "draws" in results:
        columns["prediction_draws"] = list(results["draws"])
    return columns
