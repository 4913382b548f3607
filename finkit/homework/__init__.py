"""Problem sets that give each student numbers of their own, and check the answers offline."""

from finkit.homework.student import Homework

__all__ = ["Homework"]
