package lsptest

/*
#include <stdlib.h>
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#include <malloc.h>
static size_t heap_in_use(void) { struct mallinfo2 info = mallinfo2(); return info.uordblks + info.hblkhd; }
#else
static size_t heap_in_use(void) { return 0; }
#endif
*/
import "C"

// CHeap is the number of bytes that C code holds, or 0 where the C library cannot tell.
func CHeap() int { return int(C.heap_in_use()) }
