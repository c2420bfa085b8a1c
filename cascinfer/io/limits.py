"""Limits on input, all set above real use. docs/reference/formats.md lists them."""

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
# A file that only states how many nodes there are may claim this many, and one more for each of its bytes.
CLAIMED_NODES = 500_000
COLUMNS = 20_000
CELLS = 400_000_000
NESTING = 100


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"The file has {count:,} {what}, above the limit of {limit:,}.")


def check_claimed_nodes(count: int, file_size: int) -> None:
    check_count(count, NODES, "nodes")
    if count > (limit := CLAIMED_NODES + file_size):
        raise InputError(
            f"The file declares {count:,} nodes, above the limit of {limit:,} for one of its size. Is it cut short?"
        )


def check_nesting(depth: int) -> None:
    if depth > NESTING:
        raise InputError(f"The file is nested deeper than the limit of {NESTING} levels.")


def check_unpacked(size: int, packed_size: int) -> None:
    limit = min(UNPACKED_BYTES, max(ALWAYS_UNPACKED_BYTES, PACKING_RATIO * packed_size))
    if size > limit:
        raise InputError(f"The file unpacks to more than {limit // MEGABYTE:,} MB, the limit for one of its size.")
