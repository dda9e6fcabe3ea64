"""The limit on how long one table may take. Estimates come from the request alone, so a refusal is immediate."""

from spcfactors.messages.errors import TooMuchError

MOST_SECONDS = 900


def limit_time(seconds: float, rows: int, how: str = "", instead: str = "") -> None:
    if seconds > MOST_SECONDS:
        raise TooMuchError(
            f"this table would take about {seconds / 60:,.0f} minutes{how}, and the limit is {MOST_SECONDS // 60}; "
            f"about {int(rows * MOST_SECONDS / seconds):,} of its {rows:,} combinations of inputs would fit{instead}"
        )
