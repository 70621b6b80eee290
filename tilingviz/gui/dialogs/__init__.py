"""The windows that open from the main one."""
