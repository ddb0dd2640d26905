<PAMDataset><GeoTransform>10, 3, 0, 50, 0, -2</GeoTransform><PAMRasterBand band="1"><NoDataValue le_hex_equiv="0000000000000040">1</NoDataValue></PAMRasterBand></PAMDataset>
