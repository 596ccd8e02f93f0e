/* STM32F302R8 */
MEMORY
{
    FLASH : ORIGIN = 0x08000000, LENGTH = 64K
    RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}

ASSERT(ORIGIN(RAM) + LENGTH(RAM) - __sheap >= 2K, "the buffers leave under 2 kB for the stack");
