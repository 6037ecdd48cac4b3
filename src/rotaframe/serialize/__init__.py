"""Values as plain data for JSON and YAML, exact on the way back."""

from rotaframe._publishing import publish_package as _publish
from rotaframe.serialize._dicts import from_dict, to_dict

__all__ = ["from_dict", "to_dict"]

_publish(__name__)
