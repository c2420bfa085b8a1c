"""Limits on input, all set above real use. docs/formats.md lists them."""

from cascinfer.errors import InputError

MEGABYTE = 1_000_000
FILE_BYTES = 1_000 * MEGABYTE
UNPACKED_BYTES = 2_000 * MEGABYTE
# Past this size a file may unpack to at most PACKING_RATIO times its own, so that a bomb is refused early.
ALWAYS_UNPACKED_BYTES = 250 * MEGABYTE
PACKING_RATIO = 100
EDGES = 50_000_000
GROUP_EDGES = 5_000_000
NODES = 20_000_000
COLUMNS = 20_000
CELLS = 400_000_000
NESTING = 100


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"The file has {count:,} {what}, above the limit of {limit:,}.")


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise InputError(f"The file is nested deeper than the limit of {NESTING} levels.")


def check_unpacked(size: int, packed_size: int) -> None:
    limit = min(UNPACKED_BYTES, max(ALWAYS_UNPACKED_BYTES, PACKING_RATIO * packed_size))
    if size > limit:
        raise InputError(f"The file unpacks to more than {limit // MEGABYTE:,} MB, the limit for one of its size.")
