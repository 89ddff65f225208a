// Types that hold data or have a unique name, of which we know the identity alone.
import { ResourceType, ResourceTypes } from "../resource-type";
import { DATA, each, words } from "./shorthand";

/** Creating a second one of these often just returns the first, so stacks with duplicates exist and apply. */
const by = (...identities: string[]): ResourceType => ({ unique: identities.map(words), toleratesDuplicates: true });

const inRegion = (names: string) => by(`region ${names}`);

const IDENTITIES: ResourceTypes = {
  ...each(
    `aws_autoscaling_group aws_backup_vault aws_cloudwatch_event_bus aws_cloudwatch_log_group aws_db_parameter_group
    aws_dynamodb_table aws_ecr_repository aws_ecs_cluster aws_eks_cluster
    aws_glacier_vault aws_kinesis_firehose_delivery_stream aws_kinesis_stream
    aws_kms_alias aws_launch_template aws_lb aws_lb_target_group aws_memorydb_cluster aws_secretsmanager_secret
    aws_sfn_state_machine aws_sns_topic aws_sqs_queue aws_ssm_parameter`,
    inRegion("name"),
  ),
  ...each("aws_db_instance aws_rds_cluster_instance", inRegion("identifier")),
  ...each("aws_docdb_cluster aws_neptune_cluster aws_rds_cluster aws_redshift_cluster", inRegion("cluster_identifier")),
  aws_cloudwatch_metric_alarm: inRegion("alarm_name"),
  aws_codeartifact_repository: inRegion("domain repository"),
  aws_codecommit_repository: inRegion("repository_name"),
  aws_ecr_lifecycle_policy: inRegion("repository"),
  aws_ecs_service: inRegion("cluster name"),
  aws_efs_file_system: inRegion("creation_token"),
  aws_eks_node_group: inRegion("cluster_name node_group_name"),
  aws_elasticache_cluster: inRegion("cluster_id"),
  aws_elasticache_replication_group: inRegion("replication_group_id"),
  aws_glue_catalog_database: inRegion("catalog_id name"),
  aws_key_pair: inRegion("key_name"),
  aws_lambda_function: inRegion("function_name"),
  aws_msk_cluster: inRegion("cluster_name"),
  aws_opensearch_domain: inRegion("domain_name"),
  ...each("aws_iam_group aws_iam_policy aws_iam_user", by("name")),
  aws_iam_role_policy: by("role name"),
  aws_route53_record: by("zone_id type set_identifier name"),
  aws_s3_object: by("bucket key"),
  ...each(
    `aws_s3_bucket_cors_configuration aws_s3_bucket_lifecycle_configuration aws_s3_bucket_logging
    aws_s3_bucket_ownership_controls aws_s3_bucket_policy aws_s3_bucket_public_access_block
    aws_s3_bucket_server_side_encryption_configuration aws_s3_bucket_versioning`,
    by("bucket"),
  ),
  aws_sns_topic_policy: by("arn"),
  aws_sqs_queue_policy: by("queue_url"),

  // The name is part of a host name, and so unique in all of Azure.
  ...each(
    `azurerm_container_registry azurerm_cosmosdb_account azurerm_eventhub_namespace azurerm_key_vault
    azurerm_linux_function_app azurerm_linux_web_app azurerm_mssql_server azurerm_mysql_flexible_server
    azurerm_postgresql_flexible_server azurerm_redis_cache azurerm_servicebus_namespace`,
    by("name"),
  ),
  ...each(
    `azurerm_dns_zone azurerm_kubernetes_cluster azurerm_log_analytics_workspace
    azurerm_private_dns_zone azurerm_recovery_services_vault azurerm_user_assigned_identity
    azurerm_windows_virtual_machine`,
    by("resource_group_name name"),
  ),
  ...each("azurerm_key_vault_key azurerm_key_vault_secret", by("key_vault_id name")),
  ...each("azurerm_mssql_database azurerm_postgresql_flexible_server_database", by("server_id name")),
  ...each("azurerm_servicebus_queue azurerm_servicebus_topic", by("namespace_id name")),
  ...each(
    "azurerm_storage_container azurerm_storage_queue azurerm_storage_share",
    by("storage_account_id storage_account_name name"),
  ),
};

const STORES =
  words(`aws_backup_vault aws_cloudwatch_log_group aws_codecommit_repository aws_db_instance aws_docdb_cluster
  aws_dynamodb_table aws_ebs_volume aws_ecr_repository aws_efs_file_system aws_glacier_vault aws_neptune_cluster
  aws_opensearch_domain aws_rds_cluster aws_redshift_cluster aws_secretsmanager_secret azurerm_container_registry
  azurerm_cosmosdb_account azurerm_key_vault azurerm_mssql_database azurerm_mysql_flexible_server
  azurerm_postgresql_flexible_server azurerm_storage_container azurerm_storage_share`);

export const NAMED: ResourceTypes = {
  ...IDENTITIES,
  ...Object.fromEntries(STORES.map((type) => [type, { ...IDENTITIES[type], holds: DATA }])),
};
