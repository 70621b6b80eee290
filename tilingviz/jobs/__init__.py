"""Work that runs beside the window: threads, and processes that can be killed."""
