find_package(Boost 1.81 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)

manuzio_add_bundle(osf LIBRARIES Boost::headers ICU::uc)
