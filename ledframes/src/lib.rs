//! Frame buffers, layouts, gamma and bit planes for LED displays, no_std.
