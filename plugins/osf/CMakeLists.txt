find_package(ICU REQUIRED COMPONENTS uc)

manuzio_add_bundle(osf LIBRARIES ICU::uc)
