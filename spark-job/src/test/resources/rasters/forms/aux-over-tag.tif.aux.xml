<PAMDataset><PAMRasterBand band="1"></PAMRasterBand><PAMRasterBand band="2"><NoDataValue>2</NoDataValue><Scale>0.5</Scale><Offset>7</Offset></PAMRasterBand></PAMDataset>
