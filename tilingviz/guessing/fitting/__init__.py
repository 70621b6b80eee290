"""From numbers to the `Law` of a product, a polynomial factor, or a recurrence."""
