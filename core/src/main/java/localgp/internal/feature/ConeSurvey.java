package localgp.internal.feature;

import java.util.List;

/**
 * One stage of the feature method. The counts leave out the k neighbours.
 *
 * @param inSet the rows in the maximum distance set
 * @param retrieved those of them that the hash passes on to the cone test; all, without hashing
 * @param inCone those that a direct scan finds in the cone
 * @param retrievedInCone those that are both
 * @param scoredRows the rows scored exactly, the neighbours included
 */
public record ConeSurvey(
    int inSet, int retrieved, int inCone, int retrievedInCone, List<Integer> scoredRows) {}
