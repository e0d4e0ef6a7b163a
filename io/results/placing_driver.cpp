#include "io/results/placing_driver.hpp"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <limits>

#if __has_include(<H5FDdevelop.h>)
#include <H5FDdevelop.h>
#endif

namespace eccentra::hdf5 {

struct PlacingDriver::Callbacks {
  struct Opened {
    H5FD_t base;  // the library's own part, which must come first
    PlacingDriver* driver;
  };

  static PlacingDriver& of(const H5FD_t* file) { return *reinterpret_cast<const Opened*>(file)->driver; }

  template <class Step>
  static herr_t attempt(const H5FD_t* file, const Step& step) {
    PlacingDriver& driver = of(file);
    try {
      if (!driver.failure_) step(driver);
    } catch (...) {
      driver.failure_ = std::current_exception();
    }
    return 0;
  }

  static H5FD_t* open(const char* /*name*/, unsigned /*flags*/, hid_t access, haddr_t /*limit*/) {
    return &(new Opened{{}, *static_cast<PlacingDriver* const*>(H5Pget_driver_info(access))})->base;
  }

  static herr_t close(H5FD_t* file) {
    delete reinterpret_cast<Opened*>(file);
    return 0;
  }

  static haddr_t allocate(H5FD_t* file, H5FD_mem_t type, hid_t /*transfer*/, hsize_t size) {
    PlacingDriver& driver = of(file);
    if (driver.placing_ && type == H5FD_MEM_DRAW) return *driver.placing_;
    const haddr_t address = driver.end_ == 0 ? 0 : std::max(driver.end_, driver.free_from_);
    driver.end_ = address + size;
    return address;
  }

  static haddr_t end_of_space(const H5FD_t* file, H5FD_mem_t /*type*/) { return of(file).end_; }

  static herr_t set_end_of_space(H5FD_t* file, H5FD_mem_t /*type*/, haddr_t address) {
    of(file).end_ = address;
    return 0;
  }

  static herr_t read(H5FD_t* file, H5FD_mem_t /*type*/, hid_t /*transfer*/, haddr_t address, std::size_t size,
                     void* buffer) {
    const std::span bytes(static_cast<std::byte*>(buffer), size);
    std::ranges::fill(bytes, std::byte{});
    return attempt(file, [&](const PlacingDriver& driver) { driver.file_.read_at(address, bytes); });
  }

  static herr_t write(H5FD_t* file, H5FD_mem_t /*type*/, hid_t /*transfer*/, haddr_t address,
                      std::size_t size, const void* buffer) {
    return attempt(file, [&](PlacingDriver& driver) {
      if (address == driver.placing_ && buffer == driver.stand_in_.data()) return driver.placing_.reset();
      if (address > 0 && address < driver.free_from_)
        throw Failure("the library would write over the values");
      driver.file_.write_at(address, {static_cast<const std::byte*>(buffer), size});
    });
  }

  static herr_t truncate(H5FD_t* file, hid_t /*transfer*/, hbool_t /*closing*/) {
    return attempt(file, [](const PlacingDriver& driver) {
      driver.file_.resize(std::max(driver.end_, driver.free_from_));
    });
  }

  static hid_t registered() {
    H5FD_class_t kind{};
#ifdef H5FD_CLASS_VERSION
    kind.version = H5FD_CLASS_VERSION;
    kind.value = 511;  // from the range that needs no registration; it is not stored
#endif
    kind.name = "eccentra_placing";
    kind.maxaddr = std::numeric_limits<std::int64_t>::max();
    kind.fc_degree = H5F_CLOSE_WEAK;
    kind.fapl_size = sizeof(void*);
    kind.open = open;
    kind.close = close;
    kind.alloc = allocate;
    kind.get_eoa = end_of_space;
    kind.set_eoa = set_end_of_space;
    kind.get_eof = end_of_space;
    kind.read = read;
    kind.write = write;
    kind.truncate = truncate;
    constexpr std::array<H5FD_mem_t, H5FD_MEM_NTYPES> values_apart H5FD_FLMAP_DICHOTOMY;
    std::ranges::copy(values_apart, std::begin(kind.fl_map));
    return checked(H5FDregister(&kind));
  }
};

PlacingDriver::PlacingDriver(const std::filesystem::path& path, std::uint64_t free_from)
    : file_(path, O_RDWR), free_from_(free_from) {}

Handle PlacingDriver::access() {
  static const hid_t kind = Callbacks::registered();
  Handle list(H5Pcreate(H5P_FILE_ACCESS));
  PlacingDriver* const self = this;
  checked(H5Pset_driver(list, kind, static_cast<const void*>(&self)));
  return list;
}

void PlacingDriver::place_chunk(hid_t dataset, const Shape& start, std::uint64_t address, std::size_t bytes) {
  if (stand_in_.size() < bytes) stand_in_.resize(bytes);
  placing_ = address;
  checked(H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, start.data(), bytes, stand_in_.data()));
  check();
  if (placing_) throw Failure("the library put a chunk at an address of its own");
}

void PlacingDriver::check() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace eccentra::hdf5
