/* The deepest stack that the emulator has seen is a little under this. */
ASSERT(_stack_start - __sheap >= 2K, "the buffers leave under 2 kB for the stack");
