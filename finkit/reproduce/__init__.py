"""The ledger in which a paper's notebook holds what was printed against what it computes."""

from finkit.reproduce.ledger import (
    ChangesResult,
    Ledger,
    Misprint,
    SmallDifference,
    UnexpectedVerdictError,
)

__all__ = ["ChangesResult", "Ledger", "Misprint", "SmallDifference", "UnexpectedVerdictError"]
