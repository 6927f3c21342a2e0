"""What the system modules cannot say in Gödel: one file for each module, found by ``registry``."""
