"""What a user can tell the readers of cascades and observations."""

from dataclasses import dataclass

from cascinfer.io.options import DATE_ORDERS, ColumnOptions, check_choice


@dataclass(frozen=True)
class CascadeOptions(ColumnOptions):
    ROLES = (
        "node",
        "step",
        "parent",
        "cascade",
        "reached",
        "time",
        "reported",
        "imported",
        "earliest",
        "latest",
        "until",
    )

    # A number in the column's own unit (days, for dates), or text such as "12 hours".
    step_length: float | str | None = None
    date_order: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_choice("date_order", self.date_order, DATE_ORDERS)
