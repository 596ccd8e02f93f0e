//! Sends to, decodes and simulates LED displays from a PC.
