"""Which of a fit's variables replicate its data, and which hold the log likelihood."""

from collections.abc import Mapping
from typing import Any

from mchmc._errors import InputError

Shapes = Mapping[str, tuple[int, ...]]

# Of the names that replicate the datum y. The first ones win.
REPLICATES = ["{}_rep", "{}rep", "{}_ppc", "{}_pred", "{}_sim", "{}_tilde", "{}_new"]
# This one replicates the observed datum, whatever that is called.
USUAL_REPLICATE = "y_rep"
LIKELIHOODS_OF_A_DATUM = ["log_lik_{}", "{}_log_lik"]
LIKELIHOODS = ["log_lik", "log_likelihood", "loglik"]


class Roles:
    """ArviZ wants a datum, its replicates and its likelihood under one name, in three groups.

    So `predictive` and `log_likelihood` map that name to the variable. A variable that goes with no
    datum keeps its own.
    """

    def __init__(
        self,
        summary: Mapping[str, Any],
        variables: Shapes,
        data: Shapes,
        predictive: Mapping[str, str] | None,
        log_likelihood: Mapping[str, str] | None,
    ) -> None:
        self._variables = variables
        self._data = data
        self._axes = summary["axes"]
        self._derived = {each["name"] for each in summary["variables"] if each["derived"]}
        self._derived &= variables.keys()
        marked = [each["name"] for each in summary["data"] if each["observed"]]
        # A model of the kit does not mark its data.
        self.observed = [name for name in marked or ["y"] if name in data]

        self.predictive = self._checked(predictive)
        if predictive is None:
            self.predictive = self._named_after_data(REPLICATES)
        self._observe(self.predictive)
        self.log_likelihood = self._checked(log_likelihood)
        if log_likelihood is None:
            self.log_likelihood = self._named_after_data(LIKELIHOODS_OF_A_DATUM)
        self._observe(self.log_likelihood)
        for name in (name for name in variables if name in self._derived):
            if predictive is None and name == USUAL_REPLICATE:
                self._add_by_shape(name, self.predictive)
            if log_likelihood is None and name in LIKELIHOODS:
                self._add_by_shape(name, self.log_likelihood)

        others = {*self.predictive.values(), *self.log_likelihood.values()}
        self.posterior = [
            name for name, shape in variables.items() if name not in others and 0 not in shape
        ]

    def _checked(self, given: Mapping[str, str] | None) -> dict[str, str]:
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"give a dict from data to variables, such as {{'y': {given!r}}}")
        for datum, variable in (given or {}).items():
            if variable not in self._variables:
                raise InputError(f"there are no draws of '{variable}'")
            if datum != variable and self._data and datum not in self._data:
                raise InputError(f"the model has read no datum '{datum}'")
        return dict(given or {})

    def _named_after_data(self, patterns: list[str]) -> dict[str, str]:
        found: dict[str, str] = {}
        for pattern in patterns:
            for datum in self._data:
                name = pattern.format(datum)
                if name in self._derived and self._lies_over(name, datum):
                    found.setdefault(datum, name)
        return found

    def _lies_over(self, variable: str, datum: str) -> bool:
        """Sizes that a program names differently are equal only by chance."""
        pairs = zip(self._axes.get(variable, []), self._axes.get(datum, []), strict=False)
        is_declared_otherwise = any(own and other and own != other for own, other in pairs)
        return self._variables[variable] == self._data[datum] and not is_declared_otherwise

    def _observe(self, role: Mapping[str, str]) -> None:
        self.observed += [name for name in role if name in self._data and name not in self.observed]

    def _add_by_shape(self, variable: str, role: dict[str, str]) -> None:
        if variable in role.values():
            return
        alike = [name for name in self.observed if self._lies_over(variable, name)]
        role[alike[0] if len(alike) == 1 and alike[0] not in role else variable] = variable
