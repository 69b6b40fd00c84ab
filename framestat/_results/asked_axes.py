"""An axis that is asked for is shown, where it was a questionnaire that chose to show fewer."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., Any])


def showing_asked_axes(method: Method) -> Method:
    """For a method whose positional arguments, `axis`, `axes` or `names` hold axes' numbers.

    Its class is made from a fit alone.
    """

    @wraps(method)
    def shown(self: Any, *arguments: Any, **options: Any) -> Any:
        fit = self._fit.showing([arguments, *map(options.get, ("axis", "axes", "names"))])
        return method(self if fit is self._fit else type(self)(fit), *arguments, **options)

    return cast(Method, shown)
