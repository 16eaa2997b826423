package dev.authstarter.scim.internal;

import java.util.List;

import dev.authstarter.enterprise.Connection;
import tools.jackson.databind.node.ObjectNode;

/** Changes the resources of one type. */
interface ResourceService {

	Resource create(Connection connection, ObjectNode body);

	Resource replace(Connection connection, String id, ObjectNode body);

	Resource patch(Connection connection, String id, List<Operation> operations);

	void delete(Connection connection, String id);

}
