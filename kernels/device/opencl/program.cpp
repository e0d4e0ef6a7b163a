#include "kernels/device/opencl/program.hpp"

#include <string>
#include <vector>

#include "kernels/device/source/layout.h"

namespace eccentra::opencl {

Program build_program(cl_context context, cl_device_id device, KernelVariant variant, bool inelastic,
                      bool is_gpu) {
  const std::string shape = "#define ECC_SHAPE " + std::to_string(variant.shape) + "\n";
  std::vector<const char*> sources{
      shape.c_str(),
      variant.general ? "#define ECC_GENERAL 1\n" : "#define ECC_GENERAL 0\n",
      variant.storeys ? "#define ECC_STOREYS 1\n" : "#define ECC_STOREYS 0\n",
      variant.wide
          ? "#pragma OPENCL EXTENSION cl_khr_fp64 : enable\ntypedef double real;\n#define ECC_WIDE 1\n"
          : "typedef float real;\n#define ECC_WIDE 0\n",
      is_gpu ? "" : "#define ECC_ON_PROCESSOR\n",
  // clang-format off
#include "layout.h.inc"
      ,
#include "prelude.cl.inc"
      ,
  };
  const std::vector<const char*> inelastic_sources{
#include "one_lane.cl.inc"
      ,
#include "state.h.inc"
      ,
#include "rule_table.h.inc"
      ,
#include "rule_parts.h.inc"
      ,
#include "hysteresis_rules.inc"
#include "spring.h.inc"
      ,
#include "step.h.inc"
      ,
#include "inelastic.cl.inc"
      ,
  };
  const std::vector<const char*> elastic_sources{
#include "operators.cl.inc"
      ,
#include "group.cl.inc"
      ,
#include "transform.cl.inc"
      ,
  };
  const std::vector<const char*> register_sources{
#include "system.cl.inc"
      ,
#include "sweep.cl.inc"
      ,
#include "reduce.cl.inc"
      ,
#include "refine.cl.inc"
      ,
      !variant.wide ? "" :
#include "textbook.cl.inc"
      ,
  };
  const std::vector<const char*> tall_sources{
#include "tall_system.cl.inc"
      ,
#include "tall_sweep.cl.inc"
      ,
#include "tall_refine.cl.inc"
      ,
      !variant.wide ? "" :
#include "tall_textbook.cl.inc"
      ,
      // clang-format on
  };
  for (const char* source : inelastic ? inelastic_sources : elastic_sources) sources.push_back(source);
  if (!inelastic)
    for (const char* source : variant.shape == ECC_TALL ? tall_sources : register_sources)
      sources.push_back(source);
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
