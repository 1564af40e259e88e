# Installs those of the peers that are missing into the folder that is given, and prints their versions.
peers <- c("extBatchMarking", "marked", "Rcapture", "FSA", "R2ucare")
missing <- setdiff(peers, rownames(installed.packages()))
if (length(missing) > 0) {
  install.packages(missing, lib = commandArgs(trailingOnly = TRUE)[1], quiet = TRUE)
}
for (peer in peers) {
  cat(peer, format(packageVersion(peer)), "\n")
}
