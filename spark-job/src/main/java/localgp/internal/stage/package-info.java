/** Internal: the parameters, columns and saved form of the Spark ML stages. */
package localgp.internal.stage;
