"""The inner work of ``interop.ros``."""
