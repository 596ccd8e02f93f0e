/* The deepest stack in docs/performance.md, with some to spare. */
ASSERT(_stack_start - __sheap >= 2560, "the buffers leave under 2.5 kB for the stack");
