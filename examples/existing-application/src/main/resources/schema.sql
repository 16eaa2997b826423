create table users (
	username varchar_ignorecase(50) primary key,
	password varchar(100) not null,
	enabled boolean not null,
	full_name varchar(100) not null,
	email varchar_ignorecase(254) not null unique
);

create table authorities (
	username varchar_ignorecase(50) not null references users (username),
	authority varchar(50) not null,
	primary key (username, authority)
);

create table notices (
	id bigint generated always as identity primary key,
	author varchar_ignorecase(50) not null references users (username),
	text varchar(200) not null
);
