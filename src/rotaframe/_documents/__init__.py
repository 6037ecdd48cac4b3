"""The mappings that ``rotaframe.serialize`` reads and writes."""
