"""Public names that outlive any change of private layout."""

from rotaframe._publishing.classes import published
from rotaframe._publishing.moved import answer_for_moved_modules
from rotaframe._publishing.packages import publish_package

__all__ = ["publish_package", "published"]

answer_for_moved_modules()
