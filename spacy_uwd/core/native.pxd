cimport cython
from libc.stdint cimport int64_t, uint64_t

ctypedef int64_t Int
ctypedef bint Flag
ctypedef long long[::1] Ints
ctypedef int[::1] Packed
ctypedef short[::1] Shorts
ctypedef unsigned char[::1] Octets
ctypedef double[::1] Reals

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define spacy_uwd_prefetch(address) __builtin_prefetch(address)
    #else
    #define spacy_uwd_prefetch(address) ((void)(address))
    #endif
    #define spacy_uwd_is_only_view(view) ((view).memview->acquisition_count == 1)
    #define spacy_uwd_bytes_of(view, count) \
        PyBytes_FromStringAndSize((view).data, (count) * sizeof(int))
    #define spacy_uwd_all_bytes_of(view) \
        PyBytes_FromStringAndSize((view).data, (view).shape[0] * sizeof(long long))
    #define spacy_uwd_text_of(view) \
        PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, (view).data, (view).shape[0])
    """
    void prefetch "spacy_uwd_prefetch"(void *address) noexcept
    bint are_only_ints "spacy_uwd_is_only_view"(Ints view) noexcept
    bint are_only_packed "spacy_uwd_is_only_view"(Packed view) noexcept
    bint are_only_reals "spacy_uwd_is_only_view"(Reals view) noexcept
    bytes bytes_of "spacy_uwd_bytes_of"(Packed view, Int count)
    bytes all_bytes_of "spacy_uwd_all_bytes_of"(Ints view)
    str text_of "spacy_uwd_text_of"(Packed points)

cdef inline Int mix(Int left, Int right) noexcept:
    cdef uint64_t spread = <uint64_t>((left ^ (left >> 29)) + 1) * 0x1E3779B97F4A7C15ULL
    return <Int>((spread + <uint64_t>right * 0x3F58476D1CE4E5B9ULL) & 0x3FFFFFFFFFFFFFFFULL)
