/**
 * Spark ML stages over the same code as the command line. PySpark finds a saved stage by its class
 * name, so the Python module {@code localgp.ml} has classes of the same names.
 */
package localgp.ml;
