"""The numerical work behind ``rotaframe.fit``."""
