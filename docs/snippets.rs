//! Each page that has Rust in it, as doc tests. No package has to carry a page for that.
#![cfg(doctest)]

#[doc = include_str!("../README.md")]
struct Readme;

#[doc = include_str!("layouts.md")]
struct Layouts;

#[doc = include_str!("strip.md")]
struct Strip;
