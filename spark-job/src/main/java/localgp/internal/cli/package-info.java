/** Internal, and free to change: parses the command line, starts Spark and reports failures. */
package localgp.internal.cli;
