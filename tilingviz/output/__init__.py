"""From a document to a file of any format. Qt is loaded only for PNG, PDF and GIF."""
