<PAMDataset><PAMRasterBand band="1"></PAMRasterBand><PAMRasterBand band="2"><NoDataValue>2</NoDataValue></PAMRasterBand></PAMDataset>
