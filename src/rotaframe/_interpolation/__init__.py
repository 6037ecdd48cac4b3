"""The numerical work behind ``rotaframe.interpolate``."""
