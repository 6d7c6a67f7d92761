find_package(ICU REQUIRED COMPONENTS uc)

manuzio_add_bundle(tequyla LIBRARIES ICU::uc)
