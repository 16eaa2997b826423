package com.example.existing;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.stereotype.Service;

@Service
class EmployeeService implements UserDetailsService {

	private static final String SELECT = """
			select u.username, u.password, u.full_name, u.enabled,
				(select listagg(a.authority, ',') from authorities a where a.username = u.username) as authorities
			from users u
			""";

	private final JdbcClient jdbc;

	EmployeeService(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	@Override
	public Employee loadUserByUsername(String username) {
		return this.jdbc.sql(SELECT + "where u.username = ?")
			.param(username)
			.query((row, number) -> toEmployee(row))
			.optional()
			.orElseThrow(() -> new UsernameNotFoundException("No such user"));
	}

	List<Employee> findAll() {
		return this.jdbc.sql(SELECT + "order by u.full_name").query((row, number) -> toEmployee(row)).list();
	}

	void disable(String username) {
		this.jdbc.sql("update users set enabled = false where username = ?").param(username).update();
	}

	private static Employee toEmployee(ResultSet row) throws SQLException {
		String authorities = row.getString("authorities");
		return new Employee(row.getString("username"), row.getString("password"), row.getString("full_name"),
				row.getBoolean("enabled"), (authorities != null) ? List.of(authorities.split(",")) : List.of());
	}

}
