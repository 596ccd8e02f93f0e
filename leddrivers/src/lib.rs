//! LED driver chips and matrix scanning on embedded-hal, with software models.
