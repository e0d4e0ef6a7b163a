// How a batch lies in device memory. This file is C++, CUDA and OpenCL C at once.

#ifndef ECCENTRA_LAYOUT_H
#define ECCENTRA_LAYOUT_H

#define ECC_LANES 64  // threads in a work group, each with one system
// The small kernels take two modes under one component, and keep them in registers. The general ones take the
// rest.
#define ECC_SMALL_MODES 2
#define ECC_MOST_MODES 72
#define ECC_OUTPUTS 4  // in one pass
#define ECC_LONGEST_STRIDE 8
#define ECC_CHUNK 128   // steps between checkpoints
#define ECC_TILE 512    // steps staged in shared memory at a time
#define ECC_PIECE 2048  // length of the ground's transforms
#define ECC_HOP (ECC_PIECE - ECC_CHUNK)

// `groups` is [group][field], in unsigned integers. Offsets count reals in `ground`.
#define ECC_GROUP_SAMPLES 0       // offset of the samples
#define ECC_GROUP_CHUNK_PEAKS 1   // offset of the largest |sample| of each chunk
#define ECC_GROUP_SPECTRA 2       // offset of [piece][component][real, imaginary][bin]
#define ECC_GROUP_STEPS 3         // steps to take under the ground; a multiple of the stride
#define ECC_GROUP_RECORD_STEPS 4  // where the horizon starts
#define ECC_GROUP_STRIDE 5        // 1, 2, 4 or 8; in the textbook scheme, the substeps
#define ECC_GROUP_HALVINGS 6      // Newmark's substep is the step halved so many times; 0 for exact steps
#define ECC_GROUP_CHECKPOINTS 7   // its first row of `checkpoints`
#define ECC_GROUP_MODES 8         // the same throughout a batch
#define ECC_GROUP_PITCH 9         // from the first component's samples to the second's; 0 if there is none
#define ECC_GROUP_FIELDS 10

// `ground` starts with constants; for the FFT method these tables of ECC_PIECE entries follow.
#define ECC_CONSTANT_SEARCH_SHARE 0  // times the tolerance
#define ECC_CONSTANT_SEARCH_FLOOR 1
#define ECC_CONSTANT_HORIZON 2
#define ECC_CONSTANT_BETA 3
#define ECC_CONSTANT_GAMMA 4
#define ECC_CONSTANTS 5
#define ECC_TABLE_SHIFT_REAL ECC_CONSTANTS
#define ECC_TABLE_SHIFT_IMAGINARY (ECC_CONSTANTS + ECC_PIECE)
#define ECC_TABLE_GROWTH (ECC_CONSTANTS + 2 * ECC_PIECE)

// The other buffers are [row][field][lane], so that neighbouring threads touch neighbouring addresses.

// `systems`: a row a group, with these fields for each mode in turn.
#define ECC_SYSTEM_FREQUENCY 0  // radians a step
#define ECC_SYSTEM_DAMPING 1
#define ECC_SYSTEM_COMPONENT 2
#define ECC_SYSTEM_WEIGHT 3  // [output]
#define ECC_SYSTEM_FIELDS(modes) ((modes) * (ECC_SYSTEM_WEIGHT + ECC_OUTPUTS))

// `results`: a row a group. It holds the running values between launches.
#define ECC_RESULT_PEAK 0              // [output]
#define ECC_RESULT_ENERGY ECC_OUTPUTS  // [mode]: the largest q^2 + p^2
#define ECC_RESULT_FIELDS(modes) (ECC_OUTPUTS + (modes))

// `checkpoints`: a row for each chunk of a group, and one for the end. The first fields are those of
// `results`, over that chunk alone; the state at its start follows.
#define ECC_CHECKPOINT_STATE(modes) ECC_RESULT_FIELDS(modes)  // [mode][q, p]
#define ECC_CHECKPOINT_FIELDS(modes) (ECC_RESULT_FIELDS(modes) + 2 * (modes))

// `transforms` is [group][lane][mode][point][real, imaginary].

#endif
