"""What no document, codebook or saved model may show of one person."""

from framestat._errors import check_count

FEWEST_PEOPLE = 5
"""A smaller cluster, segment or group gets no profile, unless `min_group` says so."""


def parse_min_group(value: object) -> int:
    return FEWEST_PEOPLE if value is None else check_count("min_group", value)
