<PAMDataset><Metadata><MDI key="NODATA_VALUES">0 3</MDI></Metadata></PAMDataset>
