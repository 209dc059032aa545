//! Bytes to instances: one file a format, over one text and table layer.
