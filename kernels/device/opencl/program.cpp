#include "kernels/device/opencl/program.hpp"

#include <array>
#include <string>

namespace eccentra::opencl {
namespace {

constexpr const char* prelude =
#include "layout.h.inc"
#include "prelude.cl.inc"
    ;
constexpr const char* elastic_source =
#include "elastic_kernels.cl.inc"
    ;
constexpr const char* inelastic_source =
#include "inelastic.cl.inc"
    ;
constexpr const char* tower_source =
#include "tower.cl.inc"
    ;

}  // namespace

Program build_program(cl_context context, cl_device_id device, KernelVariant variant, DeviceKernel kernel,
                      bool is_gpu) {
  const std::string shape = "#define ECC_SHAPE " + std::to_string(variant.shape) + "\n";
  const char* yielding = kernel == DeviceKernel::inelastic ? inelastic_source : tower_source;
  std::array sources{
      shape.c_str(),
      variant.general ? "#define ECC_GENERAL 1\n" : "#define ECC_GENERAL 0\n",
      variant.wide
          ? "#pragma OPENCL EXTENSION cl_khr_fp64 : enable\ntypedef double real;\n#define ECC_WIDE 1\n"
          : "typedef float real;\n#define ECC_WIDE 0\n",
      is_gpu ? "" : "#define ECC_ON_PROCESSOR\n",
      prelude,
      is_yielding(kernel) ? yielding : elastic_source};
  auto program = create<Program>("read the kernels", clCreateProgramWithSource, context,
                                 static_cast<cl_uint>(sources.size()), sources.data(), nullptr);
  if (clBuildProgram(program.get(), 1, &device, "-w -cl-denorms-are-zero", nullptr, nullptr) == CL_SUCCESS)
    return program;
  std::size_t size = 0;
  clGetProgramBuildInfo(program.get(), device, CL_PROGRAM_BUILD_LOG, 0, nullptr, &size);
  std::string log(size, '\0');
  clGetProgramBuildInfo(program.get(), device, CL_PROGRAM_BUILD_LOG, size, log.data(), nullptr);
  throw RunError("OpenCL could not compile the kernels:\n" + log.substr(0, log.find('\0')));
}

}  // namespace eccentra::opencl
