//! Wire protocols of LED displays, as no_std streaming codecs.
