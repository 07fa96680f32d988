"""Numbers as words, the same in every view."""

from collections.abc import Callable

from escape_core.analysis.trends import Trend


def percent(share: float | None) -> str:
    """A share as a percentage that reads 0% or 100% only when it is exactly so.

    >>> [percent(share) for share in (0.111, 0.0234, 0.99996, 1, None)]
    ['11.1%', '2.34%', 'over 99.9%', '100%', 'undefined']
    """
    if share is None:
        return "undefined"
    if 0 < share < 0.00001:
        return "under 0.001%"
    return "over 99.9%" if 0.999 < share < 1 else f"{100 * share:.3g}%"


def ratio(value: float | None) -> str:
    """Three significant digits, or the whole part where that is longer."""
    if value is None:
        return "undefined"
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def writer_of(trend: Trend) -> Callable[[float | None], str]:
    return percent if trend.is_share else ratio


def duration(seconds: float) -> str:
    """A rough length of time."""
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} minutes" if seconds < 5400 else f"{seconds / 3600:.1f} hours"
