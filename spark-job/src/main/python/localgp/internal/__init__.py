"""Not for users. PySpark finds a Java class by the module and the name of its Python class."""
