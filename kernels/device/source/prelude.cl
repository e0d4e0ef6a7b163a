// All that differs between CUDA and OpenCL. The files of this folder are compiled once for each precision and
// shape, with `real`, ECC_WIDE and ECC_SHAPE defined beforehand. Their literals are exact in single
// precision.

#ifdef __CUDACC__
#define FUNCTION static __device__ __forceinline__
#define CALLED_FUNCTION static __device__ __attribute__((noinline))
#define KERNEL __global__ __launch_bounds__(ECC_LANES) void
#define KERNEL_FOR(groups) __global__ __launch_bounds__(ECC_LANES, groups) void
#define GLOBAL
#define ECC_ONE_ADDRESS_SPACE  // a GLOBAL pointer may point to a thread's own variable
#define SHARED __shared__
#define SHARED_POINTER
#define SHARED_ARGUMENT
#define BARRIER() __syncthreads()
#define MEMORY_BARRIER() __syncthreads()
#define LANE threadIdx.x
#define GROUP blockIdx.x
#define UNROLL _Pragma("unroll")
extern __shared__ unsigned char dynamic_shared[];
#else
#define FUNCTION static inline __attribute__((always_inline))
#define CALLED_FUNCTION static __attribute__((noinline))
#define KERNEL __kernel __attribute__((reqd_work_group_size(ECC_LANES, 1, 1))) void
#define KERNEL_FOR(groups) KERNEL
#define GLOBAL __global
#define SHARED __local
#define SHARED_POINTER __local
#define SHARED_ARGUMENT , __local real* dynamic_shared
#define BARRIER() barrier(CLK_LOCAL_MEM_FENCE)
#define MEMORY_BARRIER() barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)
#define LANE ((unsigned)get_local_id(0))
#define GROUP ((unsigned)get_group_id(0))
#define UNROLL _Pragma("unroll")
#endif
#define NOT_UNROLLED _Pragma("unroll 1")

// KERNEL_FOR says how many work groups a multiprocessor is to hold. Otherwise the compiler may spill
// registers to fit more.
//
// Every kernel takes the same arguments. It works on chunks [first, last) unless it says otherwise, so that
// the host can keep launches short. One that takes SHARED_ARGUMENT too has the `dynamic_shared` that its
// launch asks for.
#define ARGUMENTS                                                                       \
  GLOBAL const unsigned *groups, GLOBAL const real *systems, GLOBAL const real *ground, \
      GLOBAL real *results, GLOBAL real *checkpoints, GLOBAL real *transforms, unsigned first, unsigned last
