"""Did members die as expected?"""
